export interface FilterContext {
  locale?: string
  timeZone?: string
}

export type Filter = (this: FilterContext, value: unknown, ...args: unknown[]) => unknown

export const FILTERS: Readonly<Record<string, Filter>> = {}
