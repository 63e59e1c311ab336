function document(body: string): string {
  return `<!DOCTYPE html>
<html lang="{{ page.language ?? 'en' }}">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>{{ page.title ?? '' }}</title>
  <style>
    @tailwind components;
    @tailwind utilities;
  </style>
  <stack name="head" />
</head>
<body class="m-0 p-0">
${body}
</body>
</html>
`
}

export const LAYOUT = document('  <yield />')

export const COMPONENT = `<script props>
  module.exports = { heading: props.heading ?? '' }
</script>

<div>
  <if condition="heading">
    <h2 class="m-0">{{ heading }}</h2>
  </if>
  <yield />
</div>
`

/** Without a layout named `main`, the email is a whole document. */
export function emailStub(hasLayout: boolean): string {
  const body = '  <h1>{{ page.title }}</h1>\n  <p>Your message goes here.</p>'
  return `---\ntitle: Hello\n---\n\n${hasLayout ? `<x-main>\n${body}\n</x-main>\n` : document(body)}`
}

export const TAILWIND = `{
  theme: {
    extend: {},
  },
  plugins: [],
}`

const FURTHER_OPTIONS = `  // Goes before relative image and link URLs, as in 'https://cdn.example.com/'.
  baseURL: '',
  // Added to links, as in { utm_source: 'email' }.
  urlParameters: {},
  // Variables of every email and component.
  locals: {},
  plaintext: false,
  prettify: false,
  minify: false,
`

/** A project with `build.templates` reads its options under their earlier names. */
export function configStub(env: string, isFull: boolean, hasTemplates: boolean): string {
  const options = hasTemplates
    ? `  build: {
    templates: { destination: { path: 'build_${env}' } },
  },
  inlineCSS: true,
  removeUnusedCSS: true,
  shorthandCSS: true,
`
    : `  build: {
    output: { path: 'build_${env}' },
  },
  css: { inline: true, purge: true, shorthand: true },
`
  return `{\n${options}${isFull ? FURTHER_OPTIONS : ''}}`
}
