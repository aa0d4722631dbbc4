import { useEffect, useState } from 'react'
import type { TreeNode } from '../../middleware/devtools/protocol'
import { Button } from './Button'
import { parseFrame, placeOf, type Frame } from './frames'
import { openFrame } from './inspecting'
import { usePanelDispatch } from './store'
import { count } from './words'

/** The call stack of an action. Each node is a line of it. */
export function Caller({ nodes }: { nodes: TreeNode[] }) {
  const dispatch = usePanelDispatch()
  const stack = nodes.map(({ value }) => value?.text).join('\n')
  const [frames, setFrames] = useState<Frame[]>([])
  const [showsAll, setShowsAll] = useState(false)
  useEffect(() => {
    let isWanted = true
    const parsed = stack.split('\n').flatMap((line) => parseFrame(line) ?? [])
    setFrames(parsed)
    void dispatch(async (_, __, { sources }) => {
      const traced = await sources?.trace(parsed)
      if (traced && isWanted) setFrames(traced)
    })
    return () => void (isWanted = false)
  }, [stack, dispatch])
  const libraries = frames.filter(({ isLibrary }) => isLibrary).length

  return (
    <div className="tree frames">
      {frames.map(
        (frame, index) =>
          (showsAll || !frame.isLibrary) && (
            <button
              key={index}
              type="button"
              className="frame"
              title={`${frame.url}:${frame.line}:${frame.column}`}
              data-library={frame.isLibrary || undefined}
              onClick={() => dispatch(openFrame(frame))}
            >
              <span className="name">{frame.name || '(anonymous)'}</span>{' '}
              <span className="link">{placeOf(frame)}</span>
            </button>
          ),
      )}
      {libraries > 0 && (
        <Button
          label={`${showsAll ? 'Hide' : 'Show'} ${count(libraries, 'frame')} of libraries`}
          onClick={() => setShowsAll(!showsAll)}
        />
      )}
    </div>
  )
}
