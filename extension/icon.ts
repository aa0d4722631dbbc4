// Draws the extension's icon, so that the build needs no browser and the repository no binary: an arrow that turns
// back, white on a rounded square. Shapes are given in a box of 32 by 32.
import { deflateSync, gzipSync } from 'node:zlib'

type Point = [x: number, y: number]

const GROUND = [0x5b, 0x4f, 0xe0]
const turn = Array.from({ length: 17 }, (_, step): Point => {
  const angle = (step / 16) * Math.PI
  return [19 + 5 * Math.sin(angle), 18 - 5 * Math.cos(angle)]
})
const STROKES: Point[][] = [
  [
    [13, 8],
    [8, 13],
    [13, 18],
  ],
  [[8, 13], ...turn, [15, 23]],
]

function toSegment([x, y]: Point, [ax, ay]: Point, [bx, by]: Point): number {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2)
  const share = Math.max(0, Math.min(1, along))
  return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay))
}

export function drawIcon(size: number): Buffer {
  const cover = (distance: number): number => Math.max(0, Math.min(1, 0.5 - (distance * size) / 32))
  const rows = Array.from({ length: size }, (_, row) => {
    const pixels = Array.from({ length: size }, (_, column) => {
      const point = [column, row].map((at) => ((at + 0.5) * 32) / size) as Point
      const square = Math.hypot(...point.map((at) => Math.max(0, Math.abs(at - 16) - 8))) - 8
      const arrow = STROKES.flatMap((points) =>
        points.slice(1).map((to, at) => toSegment(point, points[at], to)),
      )
      const white = cover(Math.min(...arrow) - 1.4)
      return [...GROUND.map((channel) => channel + (255 - channel) * white), 255 * cover(square)]
    })
    return [0, ...pixels.flat()] // Each row starts with its filter: none.
  })
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([word(size), word(size), Buffer.from([8, 6, 0, 0, 0])])),
    chunk('IDAT', deflateSync(Buffer.from(rows.flat()))),
    chunk('IEND', Buffer.alloc(0)),
  ])
}

const word = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, '0'), 'hex')

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data])
  // A gzip stream ends with the same checksum, and `crc32` is missing before Node 20.15.
  const checksum = gzipSync(body).subarray(-8, -4).reverse()
  return Buffer.concat([word(data.length), body, checksum])
}
