export default {
  build: { content: ['emails/**/*.{html,pug}'], output: { path: 'dist' } },
  posthtml: { plugins: [tree => tree.match({ tag: 'b' }, node => ({ ...node, tag: 'strong' }))] },
}
