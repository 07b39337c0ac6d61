// The entry of the bundle too, which as a script cannot await.
import { main } from './program.js';

void main();
