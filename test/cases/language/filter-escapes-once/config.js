export default {
  build: { content: ['emails/**/*.{html,pug}'], output: { path: 'dist' } },
  note: 'a < b\nc & d',
}
