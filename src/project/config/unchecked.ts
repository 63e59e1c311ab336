// biome-ignore lint/suspicious/noExplicitAny: users' own data and third-party plugins have shapes that we cannot know
export type Unchecked = any
