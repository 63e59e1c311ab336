import { describe } from 'vitest'
import { examples } from './support.js'

const seat =
  '<:define tag="my-seat:p" class="seat" :row="A" :no="1">[[row]][[no]]<b><:slot name="note">-</:slot></b></:define>'

describe('<:define>', () =>
  examples({
    'is a div unless it names a base': {
      email: '<:define tag="a-b">x</:define><:define tag="a-img:img" alt="i" /><a-b /><a-img src="u" />',
      html: '<div>x</div><img alt="i" src="u">',
    },
    'takes props, defaults and ordinary attributes': {
      email: `${seat}<my-seat /><my-seat :row="C" :no="2.50" class="x" id="y" />`,
      html: '<p class="seat">A1<b>-</b></p><p class="seat x" id="y">C2.50<b>-</b></p>',
    },
    'appends content, and plugs slots in order': {
      email: `${seat}<my-seat><i :plug="note">1</i>tail<u :plug="default">!</u><i :plug="note">2</i></my-seat>`,
      html: '<p class="seat">A1<b><i>1</i><i>2</i></b>tail<u>!</u></p>',
    },
    'places the default slot where it is told to': {
      email: '<:define tag="a-b">(<:slot name="default" />)</:define><a-b>x</a-b>',
      html: '<div>(x)</div>',
    },
    'inherits over three levels': {
      email: `${seat}<:define tag="my-box:my-seat" class="box" :row="B"><i :plug="note">[[row]][[no]]</i></:define>
        <:define tag="my-royal:my-box" :no="9">R</:define><my-royal id="r">!<u :plug="note">n</u></my-royal><my-royal :row="Z" />`,
      html: '<p class="seat box" id="r">B9<b><i>B9</i><u>n</u></b>R!</p><p class="seat box">Z9<b><i>Z9</i></b>R</p>',
    },
    'extends a file component': {
      files: { 'components/my-file.html': '---\nattributes:\n  n: number\n---\n<p>{{ attr.n + 1 }}<slot /></p>' },
      email: '<:define tag="my-sub:my-file" :n="2">s</:define><my-sub />',
      html: '<p class="my-file">3s</p>',
    },
    'extends an x-tag': {
      files: { 'components/box.html': '<p>{{ n }}<slot:top />|<yield /></p>' },
      email: '<:define tag="my-sub:x-box" :n="2">s</:define><my-sub><i :plug="top">t</i></my-sub>',
      html: '<p>2<i>t</i>|s</p>',
    },
    'may come after its use, and use itself': {
      email: '<a-n :n="2" /><:define tag="a-n:i">[[n]]<if condition="n"><a-n :n="[[n - 1]]" /></if></:define>',
      html: '<i>2<i>1<i>0</i></i></i>',
    },
    'has defaults that read other props': {
      email: '<:define tag="a-b" :w="2" :h="[[w * 2]]" title="[[w]]x[[h]]" /><a-b :w="3" />',
      html: '<div title="3x6"></div>',
    },
    'has props in camel case and with dashes': {
      email:
        '<:define tag="a-b" :firstName="A" :last-name="B">[[firstName]][[lastName]]</:define><a-b /><a-b :first-name="C" :last-name="D" />',
      html: '<div>AB</div><div>CD</div>',
    },
    'evaluates any JavaScript and pipes in brackets': {
      email: `<:define tag="a-b">[[ list[0] ]][[list[list.length - 1]]] [[ list.map(n => [n]).length ]] [[ 'a' | upper ]] [[ 1 < 2 ? 'y' : 'n' ]]</:define><a-b :list="[4, 5]" />`,
      html: '<div>45 2 A y</div>',
    },
    'evaluates brackets over several lines': {
      email: `<:define tag="a-b">[[\n  n > 1\n    ? 'many' : 'one'\n]]</:define><a-b :n="2" />`,
      html: '<div>many</div>',
    },
    'keeps data text': {
      config: { locals: { evil: '<i>"[[1]]{{ 1 + 1 }}' } },
      email: '<:define tag="a-b" title="[[v]]">[[v]]</:define><a-b :v="{{ evil }}" />',
      html: '<div title="&lt;i&gt;&quot;[[1]]{{ 1 + 1 }}">&lt;i&gt;&quot;[[1]]{{ 1 + 1 }}</div>',
    },
    'leaves brackets outside it, also in passed content': {
      email: '[[a]]<:define tag="a-b" /><:define tag="a-c"/>[[b]]<a-b>[[c]]</a-b><!-- <:define tag="x-y"> -->[[d]]',
      html: '[[a]][[b]]<div>[[c]]</div><!-- <:define tag="x-y"> -->[[d]]',
    },
    'warns of a value that is missing': {
      email: '<:define tag="a-b">\n[[nope]]</:define>\n<a-b />',
      html: '<div></div>',
      warnings: ['unresolved-expression emails/test.html:2 < emails/test.html:3'],
    },
    'refuses a name without a dash': { email: '\n<:define tag="seat" />', error: 'bad-component emails/test.html:2' },
    'refuses bases that go round': {
      email: '<:define tag="a-b:a-c" /><:define tag="a-c:a-b" />\n<a-b />',
      error: 'component-cycle emails/test.html:2',
    },
    'reports a plug without a slot': {
      email: `${seat}<my-seat>\n<i :plug="nope">1</i></my-seat>`,
      html: '<p class="seat">A1<b>-</b></p>',
      warnings: ['unused-fill emails/test.html:2'],
    },
  }))

const page = (head, body, attributes = '') => `<html><head${attributes}>${head}</head><body>${body}</body></html>`
const tag = `<lib :tag_fg="red" :tag_edge="1px solid rgba(0,0,0,.5)">
  <style>.ui-tag { color: [[tag_fg]]; border: [[tag_edge]] }</style>
  <:define tag="ui-tag:b" class="ui-tag" title="[[tag_fg]]" />
</lib>`
const style = colour => `<style>.ui-tag{color:${colour};border:1px solid rgba(0,0,0,.5)}</style>`
const used = colour => `<b class="ui-tag" title="${colour}"></b>`
const IMPORT = '<:import src="/ui/tag.htm" />'

describe('libraries', () =>
  examples(
    {
      'are imported once, before the styles that follow': {
        email: page(`${IMPORT}<:import src="../ui/tag.htm" /><style>i{top:0}</style>`, '<ui-tag />'),
        html: page(`${style('red')}<style>i{top:0}</style>`, used('red')),
      },
      'are themed on the head': {
        email: page(IMPORT, '<ui-tag />', ' :tag_fg="#00f" lang="en"'),
        html: page(style('#00f'), used('#00f'), ' lang="en"'),
      },
      "are themed on a layout's head": {
        files: { 'layouts/a.html': page('', '<yield />', ' :tag_fg="{{ page.tone }}"') },
        email: `---\ntone: teal\n---\n<x-a>${IMPORT}<ui-tag /></x-a>`,
        html: page(style('teal'), used('teal')),
      },
      "are imported by a layout for the email's content": {
        files: { 'layouts/a.html': page(IMPORT, '<yield />') },
        email: '<x-a><ui-tag /></x-a>',
        html: page(style('red'), used('red')),
      },
      'are themed by a kit, and the head beats the kit': {
        files: { 'ui/kit.htm': '<lib :brand="navy" :tag_fg="[[brand]]"><:import src="tag.htm" /></lib>' },
        email: page('<:import src="/ui/kit.htm" />', '<ui-tag />', ' :brand="gold"'),
        html: page(style('gold'), used('gold'), ''),
      },
      'come from a package': {
        files: {
          'emails/node_modules/@acme/kit/package.json': '{ "main": "all.htm" }',
          'emails/node_modules/@acme/kit/all.htm': '<lib><:import src="parts/tag.htm" /></lib>',
          'emails/node_modules/@acme/kit/parts/tag.htm': tag,
        },
        email: page('<:import src="@acme/kit" /><:import src="@acme/kit/parts/tag.htm" />', '<ui-tag />'),
        html: page(style('red'), used('red')),
      },
      'may have the name of their tag, and be imported late': {
        files: { 'components/ui-tag.html': tag },
        email: '<ui-tag /><:import src="/components/ui-tag.html" />',
        html: style('red') + used('red'),
      },
      'are asked for where the import is missing': {
        files: { 'components/ui-tag.html': tag },
        email: '<ui-tag>a</ui-tag>',
        html: '<ui-tag>a</ui-tag>',
        warnings: ['missing-component emails/test.html:1'],
      },
      'may import each other': {
        files: { 'a.htm': '<lib><:import src="b.htm" />a</lib>', 'b.htm': '<lib><:import src="a.htm" />b</lib>' },
        email: '<:import src="/a.htm" />',
        html: 'ba',
      },
      'are included each time, with variables': {
        files: { 'row.htm': '<lib><i>[[n]]</i></lib>' },
        email: '<:include src="/row.htm" :n="1" /><each loop="n in [2, 3]"><:include src="../row.htm" /></each>',
        html: '<i>1</i><i>2</i><i>3</i>',
      },
      'keep a theme value inside its declaration': {
        config: { locals: { evil: 'red } a { top: 0 </style>' } },
        email: page(IMPORT, '', ' :tag_fg="{{ evil }}"'),
        html: /^<html><head><style>\.ui-tag\{[^{}<]*\}<\/style><\/head>/,
        warnings: ['bad-css ui/tag.htm:2 < emails/test.html:1'],
      },
      'are inlined': {
        config: { css: { inline: true } },
        email: page(`${IMPORT}<style>.ui-tag { color: blue }</style>`, '<ui-tag />'),
        html: /<b class="ui-tag" title="red" style="[^"]*color: blue/,
      },
      'report a missing file at the tag': {
        files: { 'a.htm': '<lib>\n<:import src="gone.htm" /></lib>' },
        email: '<:import src="/a.htm" />',
        error: 'unreadable-file a.htm:2 < emails/test.html:1',
      },
      'report an include without end': {
        files: { 'a.htm': '<:include src="a.htm" />' },
        email: '<:include src="/a.htm" />',
        error: 'component-cycle a.htm:1 < emails/test.html:1',
      },
    },
    { files: { 'ui/tag.htm': tag } },
  ))
