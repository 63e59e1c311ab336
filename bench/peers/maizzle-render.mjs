export { render } from '@maizzle/framework'
