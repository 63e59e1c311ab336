export interface CheckConfig {
  check?: object
}
