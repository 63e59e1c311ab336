export interface SendConfig {
  send?: object
}
