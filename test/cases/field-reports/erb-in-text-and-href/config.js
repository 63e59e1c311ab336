export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  css: { inline: true, purge: true }, minify: true,
}
