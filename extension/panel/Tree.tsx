import { useEffect, useRef, useState, type KeyboardEvent } from 'react'
import { formatPath, type TreeNode, type Value } from '../../middleware/devtools/protocol'
import { Button, Icon } from './Button'
import { copyNode, goTo } from './inspecting'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'

export function Tree({ nodes, label }: { nodes: TreeNode[]; label: string }) {
  const dispatch = usePanelDispatch()
  const tree = useRef<HTMLDivElement>(null)
  const [activeId, setActive] = useState<string>()
  const [hoveredId, setHovered] = useState<string>()
  const at = Math.max(
    0,
    nodes.findIndex((node) => node.id === activeId),
  )
  const toggle = ({ id, open }: TreeNode) =>
    open !== undefined && dispatch(actions.nodeToggled({ id, open: !open }))

  const sought = usePanel((state) => state.sought)
  const soughtAt = nodes.findIndex((node) => node.id === sought)
  useEffect(() => {
    if (soughtAt < 0) return
    setActive(sought)
    tree.current!.focus({ preventScroll: true })
    const node = tree.current!.children[soughtAt] as HTMLElement
    // Not `scrollIntoView`, which would move the page under the overlay too.
    tree.current!.scrollTop = node.offsetTop - tree.current!.clientHeight / 4
    dispatch(actions.set({ sought: undefined }))
  }, [sought, soughtAt, dispatch])

  function activate(index: number) {
    if (!nodes[index]) return
    setActive(nodes[index].id)
    tree.current!.children[index].scrollIntoView({ block: 'nearest' })
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.target !== event.currentTarget || event.altKey || event.ctrlKey || event.metaKey) return
    const node = nodes[at]
    const parent = (): number => nodes.findLastIndex((other, index) => index < at && other.depth < node.depth)
    const handler = {
      ArrowUp: () => activate(at - 1),
      ArrowDown: () => activate(at + 1),
      Home: () => activate(0),
      End: () => activate(nodes.length - 1),
      ArrowRight: () => (node.open ? activate(at + 1) : toggle(node)),
      ArrowLeft: () => (node.open ? toggle(node) : activate(parent())),
      Enter: () => (node.link ? dispatch(goTo(node.link)) : toggle(node)),
    }[event.key]
    if (!handler) return
    event.preventDefault()
    handler()
  }

  return (
    <div
      ref={tree}
      className="tree"
      role="tree"
      aria-label={label || 'Values'}
      aria-activedescendant={`node-${at}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerLeave={() => setHovered(undefined)}
    >
      {nodes.map((node, index) => (
        <div
          key={node.id}
          id={`node-${index}`}
          role="treeitem"
          className="node"
          style={{ paddingLeft: 4 + node.depth * 14 }}
          aria-level={node.depth + 1}
          aria-expanded={node.open}
          aria-selected={index === at}
          data-change={node.change}
          data-pinned={node.pinned}
          onPointerEnter={() => setHovered(node.id)}
          onClick={() => {
            setActive(node.id)
            toggle(node)
          }}
        >
          <span className="twisty">{node.open !== undefined && <Icon name="next" />}</span>
          <Line {...node} />
          {(index === at || node.id === hoveredId) && (
            <NodeButtons node={node} tabIndex={index === at ? 0 : -1} />
          )}
        </div>
      ))}
    </div>
  )
}

const Shown = ({ kind, text }: Value) => <span data-value={kind}>{text}</span>

function Line({ name, pinned, change, before, value, splice, about, link }: TreeNode) {
  const dispatch = usePanelDispatch()
  return (
    <span className="line">
      {pinned && <Icon name="pin" />}
      {change && change !== 'changed' && <span className="change">{change} </span>}
      <span className="name">{name}</span>
      {name && (value || splice) && ': '}
      {before && (
        <>
          <del>{before.text}</del> →{' '}
        </>
      )}
      {value && (before ? <ins>{value.text}</ins> : <Shown {...value} />)}
      {about && <span className="about"> {about}</span>}
      {link && (
        <>
          {' → '}
          <button type="button" className="link" tabIndex={-1} onClick={() => dispatch(goTo(link))}>
            {formatPath(link) || 'the root'}
          </button>
        </>
      )}
      {splice && (
        <span className="splice">
          {splice.lead}
          {splice.removed && <del>{splice.removed}</del>}
          {splice.inserted && <ins>{splice.inserted}</ins>}
          {splice.tail}
        </span>
      )}
    </span>
  )
}

function NodeButtons({ node: { id, path, value, splice }, tabIndex }: { node: TreeNode; tabIndex: number }) {
  const dispatch = usePanelDispatch()
  const isState = usePanel(({ tab }) => tab !== 'action')
  const isFound = usePanel(({ tab, search }) => tab === 'state' && !!search)
  const isPinned = usePanel(({ pins }) => !!path && pins.some((pin) => formatPath(pin) === formatPath(path)))
  if (!path && !value && !splice) return null
  return (
    <span className="buttons">
      {path && isFound && (
        <Button
          icon="locate"
          label="Show in the tree"
          tabIndex={tabIndex}
          onClick={() => dispatch(goTo(path))}
        />
      )}
      {path && isState && (
        <>
          <Button
            icon="filter"
            label="Show what changed this"
            tabIndex={tabIndex}
            onClick={() => dispatch(actions.filtered({ changing: path }))}
          />
          <Button
            icon="pin"
            label="Pin"
            aria-pressed={isPinned}
            tabIndex={tabIndex}
            onClick={() => dispatch(actions.pinToggled(path))}
          />
        </>
      )}
      {path && (
        <Button
          icon="path"
          label="Copy the path"
          tabIndex={tabIndex}
          onClick={({ currentTarget }) => dispatch(copyNode(id, currentTarget, { asPath: true }))}
        />
      )}
      <Button
        icon="copy"
        label="Copy the value"
        tabIndex={tabIndex}
        onClick={({ currentTarget }) => dispatch(copyNode(id, currentTarget))}
      />
    </span>
  )
}
