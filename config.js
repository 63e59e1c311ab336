/** @type {import('mailwright').Config} */
export default {
  build: {
    content: ['emails/**/*.html', '!emails/_brand/**'],
    static: { source: 'images', destination: 'images' },
    // An email with send-time `input` becomes a template. This also writes it with its sample, as name.sample.html.
    samples: true,
  },
  components: { folders: ['emails/_brand'] },
  send: { from: 'Wayfern <hello@example.com>' },

  // Keys of your own are `page.*` in templates.
  company: {
    name: 'Wayfern',
    url: 'https://example.com',
    address: '1 Example Street, Exampleton',
  },
}
