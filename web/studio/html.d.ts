/** The build makes such a file's text a module. */
declare module '*.html' {
  const text: string;
  export default text;
}
