export default {
  build: { content: ['emails/**/*.{html,pug}'], output: { path: 'dist' } },
  filters: { glue: (list, by) => list.join(by) },
}
