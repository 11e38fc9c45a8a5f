// The tests of each query, by markers in the source. They share a process, which takes longer to
// start than they take to run.

import './marked/completion.ts';
import './marked/navigation.ts';
import './marked/rename.ts';
