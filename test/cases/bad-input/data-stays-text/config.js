export default {
  build: { content: ['emails/**/*.{html,pug}'], output: { path: 'dist' } },
  who: '{{ 6*7 }} <x-card /> $& "',
}
