export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  goods: [{ name: 'Mug' }, { name: 'Cap' }],
}
