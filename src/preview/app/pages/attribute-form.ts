import type { ComponentView, Control } from '../../protocol.ts'
import { type Child, h } from '../dom.ts'

type OnEdit = (value: string) => void
type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement

const MEDIA_LIST = 'media-files'

function bind<Element extends Field>(field: Element, { name, value }: Control, onEdit: OnEdit): Element {
  field.id = `attribute-${name}`
  field.value = value
  field.addEventListener('input', () => onEdit(field.value))
  return field
}

/** A colour picker knows only six-digit hex, and a canvas spells any opaque colour that way. */
function toHex(colour: string): string {
  const canvas = document.createElement('canvas').getContext('2d')
  if (!canvas) return colour
  canvas.fillStyle = '#ffffff'
  canvas.fillStyle = colour
  return canvas.fillStyle
}

function colourFields(control: Control, onEdit: OnEdit): Child[] {
  const text = bind(h('input', { placeholder: control.default, spellcheck: 'false' }), control, onEdit)
  const picker = h('input', {
    type: 'color',
    'aria-label': `Pick ${control.name}`,
    value: toHex(control.value || control.default),
  })
  text.addEventListener('input', () => {
    picker.value = toHex(text.value || control.default)
  })
  picker.addEventListener('input', () => {
    text.value = picker.value
    onEdit(picker.value)
  })
  return [picker, text]
}

function checkbox(control: Control, onEdit: OnEdit): HTMLElement {
  const checked = /^(true|on|yes|1)$/.test(control.value || control.default)
  const box = h('input', { type: 'checkbox', role: 'switch', id: `attribute-${control.name}`, checked })
  box.addEventListener('input', () => onEdit(String(box.checked)))
  return box
}

function fieldsFor(control: Control, onEdit: OnEdit): Child[] {
  const { type, options, required, default: placeholder } = control
  switch (type) {
    case 'boolean':
      return [checkbox(control, onEdit)]
    case 'color':
      return colourFields(control, onEdit)
    case 'enum': {
      const unset = !required && h('option', { value: '' }, placeholder ? `Default (${placeholder})` : 'Not set')
      return [bind(h('select', {}, unset, ...options.map(value => h('option', { value }, value))), control, onEdit)]
    }
    case 'number':
      return [bind(h('input', { type: 'number', step: 'any', placeholder }), control, onEdit)]
    case 'media':
    case 'asset':
      return [bind(h('input', { list: MEDIA_LIST, placeholder, spellcheck: 'false' }), control, onEdit)]
    case 'text':
      return [bind(h('input', { placeholder }), control, onEdit)]
    default:
      return [bind(h('textarea', { rows: 3, placeholder, class: type !== 'textarea' && 'mono' }), control, onEdit)]
  }
}

function row(control: Control, onEdit: OnEdit, kind: string = control.type): HTMLElement {
  const { name, required, description } = control
  return h(
    'div',
    { class: 'attribute' },
    h('div', {}, h('label', { for: `attribute-${name}` }, name), h('small', {}, required ? `${kind}, required` : kind)),
    h('div', { class: 'value' }, ...fieldsFor(control, onEdit)),
    description && h('p', {}, description),
  )
}

export interface Edits {
  attributes: Record<string, string>
  content?: string
}

/** A field for each attribute, and one for the content. They write into `edits`. */
export function attributeForm(view: ComponentView, edits: Edits, onEdit: () => void): Child[] {
  const rows = view.controls.map(control =>
    row({ ...control, value: edits.attributes[control.name] ?? control.value }, value => {
      edits.attributes[control.name] = value
      onEdit()
    }),
  )
  const content = edits.content ?? view.content ?? ''
  const slot: Control = { name: 'Content', type: 'textarea', value: content, default: '', options: [], required: false }
  const editContent = (value: string): void => {
    edits.content = value
    onEdit()
  }
  const named = view.slots.filter(name => name !== 'default')
  return [
    view.description && h('p', { class: 'about' }, view.description),
    view.content !== undefined && row(slot, editContent, 'slot'),
    ...rows,
    !rows.length && h('p', { class: 'about' }, 'This component declares no attributes.'),
    named.length > 0 && h('p', { class: 'about' }, `Named slots: ${named.join(', ')}`),
    h('datalist', { id: MEDIA_LIST }, ...view.media.map(value => h('option', { value }))),
  ]
}
