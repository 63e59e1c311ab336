export default { build: { output: { path: 'dist' } } }
