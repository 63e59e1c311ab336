export interface ServerConfig {
  server?: object
}
