export default {
  build: { content: ['emails/**/*.{html,pug}'], output: { path: 'dist' } },
  css: { inline: true, purge: true }, minify: true,
}
