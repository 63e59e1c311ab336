export default {
  build: { content: ['emails/**/*.{html,pug}'], output: { path: 'dist' } },
  inlineAssets: true,
}
