import { withBase, withTracking } from '../../runtime/url.ts'
import type { Markers } from './markers.ts'
import { decide, isBranch, type Segment, type UrlStep } from './segments.ts'

function takeUrlStep(url: string, step: UrlStep): string {
  return 'base' in step ? withBase(url, step.base) : withTracking(url, step.pairs, step.strict)
}

function withStep(segments: readonly Segment[], step: UrlStep, markers: Markers): Segment[] {
  const branch = segments.find(isBranch)
  if (branch) {
    const side = (isTrue: boolean): Segment[] => withStep(decide(segments, branch.test, isTrue), step, markers)
    return [{ ...branch, yes: side(true), no: side(false) }]
  }
  // A value further on is percent-encoded, so only one at the start can change what kind of URL it is.
  const first = segments.find(segment => typeof segment !== 'string' || segment.trim())
  return typeof first === 'object'
    ? [{ kind: 'url', body: [...segments], step, at: first.at }]
    : [takeUrlStep(markers.write(segments), step)]
}

/** Gives a URL with holes its base or its parameters: now where that is sure to be right, and else at send time. */
export function deferUrl(url: string, step: UrlStep, markers: Markers): string | undefined {
  return markers.isIn(url) ? markers.write(withStep(markers.read(url), step, markers)) : undefined
}
