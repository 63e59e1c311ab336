import { expect, test } from 'vitest'
import { outlookMarkup } from '../../dist/preview/app/viewer/outlook.js'

test.each([
  ['mso', true],
  ['gte mso 9', true],
  ['(gte mso 9)|(IE)', true],
  ['mso | IE', true],
  ['mso 16', true],
  ['(gt mso 11)&(lte mso 16)', true],
  ['!(lt mso 12)', true],
  ['gte vml 1', true],
  ['!mso', false],
  ['IE', false],
  ['mso 12', false],
  ['lte mso 11', false],
  ['gt mso 16', false],
  ['(!mso)&(!IE)', false],
])('Outlook takes [if %s]: %s', (condition, isTaken) => {
  expect(outlookMarkup(`a<!--[if ${condition}]>b<![endif]-->c`)).toBe(isTaken ? 'abc' : 'ac')
})

test.each([
  'a<!--[if !mso]><!-->b<!--<![endif]-->c',
  'a<!--[if !mso]><!-- -->b<!--<![endif]-->c',
  'a<!--[if !mso]>-->b<!-- <![endif]-->c',
  'a<![if !mso]>b<![endif]>c',
  'a<!--[if !mso]><!--><!--[if mso]>b<![endif]-->b<!--<![endif]-->c',
  'a<!--[if mso]><xml><o:PixelsPerInch>96</o:PixelsPerInch></xml><![endif]-->c',
])('nothing is shown of %s', html => {
  expect(outlookMarkup(html)).toBe('ac')
})
