export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  css: { inline: true, purge: true, tailwind: { important: true, content: ['emails/**/*.html'], corePlugins: { preflight: false }, theme: { screens: { sm: { max: '600px' } } } } },
}
