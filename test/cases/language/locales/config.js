export default {
  build: { content: ['emails/**/*.{html,pug}'], output: { path: 'dist' } },
  i18n: { locales: ['en', 'de'], default: 'en' },
}
