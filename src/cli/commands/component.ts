import type { Command } from '../command.ts'

export const component: Command[] = []
