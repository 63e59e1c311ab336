export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  shop: 'Salt & Pepper',
}
