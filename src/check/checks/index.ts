import type { Check } from '../subject.ts'
import { checkAltText } from './alt-text.ts'
import { checkClasses } from './classes.ts'
import { checkConditionals } from './conditionals.ts'
import { checkContrast } from './contrast.ts'
import { checkCssSupport } from './css-support.ts'
import { checkDocument } from './document.ts'
import { checkForms } from './forms.ts'
import { checkGhostTables } from './ghost-tables.ts'
import { checkHtmlSupport } from './html-support.ts'
import { checkImageSupport } from './image-support.ts'
import { checkLocalImages } from './local-images.ts'
import { checkScripts } from './scripts.ts'
import { checkStyleSize } from './style-size.ts'
import { checkTableRoles } from './table-roles.ts'
import { checkUrls } from './urls.ts'

export const CHECKS: readonly Check[] = [
  checkCssSupport,
  checkHtmlSupport,
  checkImageSupport,
  checkStyleSize,
  checkConditionals,
  checkGhostTables,
  checkUrls,
  checkLocalImages,
  checkAltText,
  checkDocument,
  checkTableRoles,
  checkContrast,
  checkScripts,
  checkForms,
  checkClasses,
]
