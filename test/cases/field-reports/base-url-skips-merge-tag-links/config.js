export default {
  build: { content: ['emails/**/*.html'], output: { path: 'dist' } },
  baseURL: 'https://cdn.example.com/',
}
