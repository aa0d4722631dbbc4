export declare const server: {
  save(doc: unknown): Promise<void>
  rename(title: string): Promise<void>
  deleteShape(id: string): Promise<void>
  attach(file: File): Promise<void>
  detach(file: File): Promise<void>
  onChange(listener: (action: { type: string }) => void): void
}
