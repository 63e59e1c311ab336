export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  css: { inline: true }, minify: true,
}
