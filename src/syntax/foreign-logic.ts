import { createToken, hasToken, isKind, splitTokens, tokenText } from './shield.ts'
import type { Node } from './tree.ts'

const STATEMENT = new RegExp(
  [
    /^(\{%|\{#|\{\*|<\/?[#@]|\[\/?#|%%\[|@\w|\[%\s*[A-Z]+\b)/,
    /^<%(?![=@]|-\s*[\w.]+\s*%>|\w+%>)/,
    /^<\?(?!=|php\s+(echo|print)\b)/,
    /^\{\{(--|[-~]?\s*([#/^!]|(else|end|if|range|with|define|block)(\s|-?~?\}\})|\$\w+\s*:=))/,
    /^\*\|(IF|IFNOT|ELSE|ELSEIF|END|INTERESTED|FEEDBLOCK|FEEDITEMS|RSSITEMS)\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
)

const COMMENT = /^(\{#|\{\*|\{\{~?(!|--)|<#--|<%#)/
/** Statements that are there for what they print. */
const PRINTS = /^\W*(cycle|echo|url|static|firstof|now|include|render|trans|translate|yield|lang|choice|json|class)\b/
const OPENS =
  /^(\{\{~?\s*(#|\^\s*\w)|\W*(php\s+)?(if|ifnot|unless|for|foreach|forelse|each|range|with|list|case|switch|while|isset|auth|guest|can|cannot|canany|error|ifequal|ifnotequal|ifchanged|tablerow|interested|feedblock|feeditems|rssitems)\b)|(\bdo(\s*\|[^|]*\|)?|\{)\s*-?[%?]>$/i
const CONTINUES = /^\W*(php\W+)?(else|elsif|elif|elseif|when)\b|^\{\{~?\^~?\}\}/i
const CLOSES = /^(\{\{~?\s*\/|[<[]\/#|(<%-?|<\?php)\s*\}|\W*(php\s+)?(end|next\b))/i

/** Whether a foreign tag is a statement, as opposed to one that prints a value. */
export function isLogic(tag: string): boolean {
  return STATEMENT.test(tag)
}

/** Whether a token may put text where it stands. */
export function mayPrint(token: string): boolean {
  return !isKind(token, 'logic') || PRINTS.test(tokenText(token))
}

/** The statements of other languages in a text, as tokens. */
export function statementsIn(text: string): string[] {
  return hasToken(text, 'logic') ? splitTokens(text).filter((piece, index) => index % 2 && isKind(piece, 'logic')) : []
}

export function shieldTag(tag: string): string {
  return createToken(isLogic(tag) ? 'logic' : 'value', tag)
}

/** What a statement does to the branches around it. */
export function turnOf(tag: string): 'opens' | 'continues' | 'closes' | undefined {
  if (COMMENT.test(tag)) return undefined
  if (CONTINUES.test(tag)) return 'continues'
  if (CLOSES.test(tag)) return 'closes'
  return OPENS.test(tag) && !/\b(endif|next)\b/i.test(tag) ? 'opens' : undefined
}

/** Follows another language's branches and loops through a run of markup. */
export class BranchTracker {
  #depth = 0
  /** The markup has ended, or turned to the other side of, a branch that began before it. */
  hasLeft = false

  /** Whether what comes next may be left out, or repeated, at send time. */
  get isInside(): boolean {
    return this.#depth > 0
  }

  passTag(tag: string): void {
    const turn = turnOf(tag)
    if (turn === 'opens') this.#depth++
    else if (turn && !this.#depth) this.hasLeft = true
    else if (turn === 'closes') this.#depth--
  }

  passText(text: string): void {
    for (const token of statementsIn(text)) this.passTag(tokenText(token))
  }
}

/** The branches that the text among some nodes opens and closes. */
export function branchesIn(nodes: readonly Node[]): BranchTracker {
  const branches = new BranchTracker()
  for (const node of nodes) if (typeof node === 'string') branches.passText(node)
  return branches
}
