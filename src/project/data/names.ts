/** `Product Name`, `product_name` and `PRODUCT NAME` all give `productName`. */
export function camelCase(text: string): string {
  const spaced = text.normalize().replace(/(\p{Ll}\p{N}*)(\p{Lu})/gu, '$1 $2')
  return (spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])
    .map((word, index) => (index ? word.charAt(0).toUpperCase() + word.slice(1) : word))
    .join('')
}

/** The key of a field. `_id` keeps its underscore, and a name without letters, such as `#`, stays as it is. */
export function keyOf(name: string): string {
  const key = camelCase(name)
  if (!key) return name.trim()
  return name.trim().startsWith('_') ? `_${key}` : key
}

/** Hidden files, and the lock files that office programs keep beside an open one. */
export function isStrayFile(name: string): boolean {
  return /(?:^|\/)(?:\.|~\$)/.test(name)
}
