import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { __unstable__loadDesignSystem, compile } from 'tailwindcss-4'

const theme = readFileSync(createRequire(import.meta.url).resolve('tailwindcss-4/theme.css'), 'utf8')

/** What Tailwind itself makes of these classes. */
export async function tailwindsOwnCss(classes) {
  return (await compile(`${theme} @tailwind utilities;`)).build(classes)
}

/** The classes and the variants that Tailwind suggests to an editor. */
export async function catalogue() {
  const design = await __unstable__loadDesignSystem(theme)
  const variants = design.getVariants().flatMap(({ name, values, hasDash }) => {
    return values.length ? values.map(value => `${name}${hasDash ? '-' : ''}${value}`) : name
  })
  return { classes: design.getClassList(), variants }
}
