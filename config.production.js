/** @type {import('mailwright').Config} */
export default {
  css: { inline: true, purge: true },
  minify: true,
  plaintext: true,

  // The images are local files, which `mail send` attaches. Any other sender needs them hosted:
  // upload images/, set baseURL, and remove the line below it.
  // baseURL: { url: 'https://example.com/email/', tags: ['img'] },
  check: { ignore: ['relative-image'] },
}
