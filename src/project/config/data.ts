export interface DataConfig {
  site?: object
}
