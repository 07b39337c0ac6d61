export { sideFileIn } from '../side-files/path.js';
