import type { Answer, Question, Topic } from '../messages.ts';
import type { Checks } from './checks.ts';
import type { Project } from './project.ts';

export class Answers {
  constructor(_project: Project, _checks: Checks) {}
  answer(_question: Question, _pause: () => void): Answer<Topic> {
    return null;
  }
}
