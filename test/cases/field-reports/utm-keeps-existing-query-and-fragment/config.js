export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  urlParameters: { utm_source: 'news' },
}
