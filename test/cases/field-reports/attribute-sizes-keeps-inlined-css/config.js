export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  css: { inline: { useAttributeSizes: true } },
}
