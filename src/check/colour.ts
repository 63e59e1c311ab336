import { toRgb } from '../css/values.ts'

/** Channels from 0 to 255, and opacity from 0 to 1. */
export type Colour = readonly [red: number, green: number, blue: number, alpha: number]

export const WHITE: Colour = [255, 255, 255, 1]
export const BLACK: Colour = [0, 0, 0, 1]

/** Undefined for what is no colour, or is not known until the email is sent or shown. */
export function parseColour(text: string): Colour | undefined {
  const hex = /^#?(\p{AHex}{2})(\p{AHex}{2})(\p{AHex}{2})$/u.exec(text)
  const channels = hex
    ? hex.slice(1).map(pair => Number.parseInt(pair, 16))
    : toRgb(text)
        ?.match(/[\d.]+/g)
        ?.map(Number)
  const [red = 0, green = 0, blue = 0, alpha = 1] = channels ?? []
  return channels && [red, green, blue, alpha]
}

export function over([red, green, blue, alpha]: Colour, below: Colour): Colour {
  const mix = (top: number, bottom: number): number => top * alpha + bottom * (1 - alpha)
  return [mix(red, below[0]), mix(green, below[1]), mix(blue, below[2]), 1]
}

function luminanceOf([red, green, blue]: Colour): number {
  const linear = (channel: number): number => {
    const share = channel / 255
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4
  }
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
}

/** WCAG's ratio, from 1 to 21. */
export function contrastOf(a: Colour, b: Colour): number {
  const [first, second] = [luminanceOf(a) + 0.05, luminanceOf(b) + 0.05]
  return Math.max(first / second, second / first)
}

export function toHex(colour: Colour): string {
  const pairs = colour.slice(0, 3).map(channel => Math.round(channel).toString(16).padStart(2, '0'))
  return `#${pairs.join('')}`
}
