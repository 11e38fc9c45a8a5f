/** Chooses the functions and methods of a program. Each can call itself and those before it. */
import { type Callable, type Context, deeper } from '../context.ts';
import { texts } from '../model/code.ts';
import { type Type, token } from '../types.ts';
import { closureFactory, type Declared, freeFunction, stepSignature } from './functions.ts';
import { constructorOf, type Members, structMethod, virtualMethod } from './methods.ts';

export class Definitions {
  readonly callables: Callable[] = [];
  readonly functions: string[] = [];
  private readonly members: Members['members'][number][] = [];

  constructor(private readonly start: Context) {
    const { random, rich, features, closure } = start.world;
    if (features.shorthands && (features.delegates || features.closures)) {
      this.addFunction(freeFunction(deeper(start), stepSignature(start)));
    }
    for (const type of rich) this.furnish(type);
    if (features.closures && closure.traced) this.addFunction(closureFactory(this.context));
    random.several(this.callables.length < 3 ? 1 : 0, 1, () =>
      this.addFunction(freeFunction(this.context)),
    );
  }

  /** In which everything defined so far can be called. */
  get context(): Context {
    return { ...this.start, callables: [...this.start.callables, ...this.callables] };
  }

  /** All of it, in no useful order. */
  get text(): string {
    return [...this.functions, texts(this.members, '\n')].join('\n');
  }

  membersOf(type: Type): string[] {
    return this.members.filter(({ owner }) => owner === type).map(({ text }) => text);
  }

  private furnish(type: Type): void {
    const { random, features } = this.start.world;
    if (type.kind === 'interface') this.addMembers(virtualMethod(this.context, type));
    if (type.kind === 'class') {
      if (random.chance(60)) this.addMembers(virtualMethod(this.context, type));
      if (features.constructors && random.chance(50)) {
        this.addMembers(constructorOf(this.context, type));
      }
    }
    if (type.kind === 'struct' && type !== token && !type.callsBack) {
      const first = !this.callables.some(({ receiver }) => receiver?.kind === 'struct');
      const most = first && features.delegates ? 2 : 1;
      random.several(first ? most : 0, most, () =>
        this.addMembers(structMethod(this.context, type)),
      );
      if (type.constructed) this.addMembers(constructorOf(this.context, type));
    }
  }

  private addMembers({ callable, members }: Members): void {
    this.callables.push(callable);
    this.members.push(...members);
  }

  private addFunction({ callable, text }: Declared): void {
    this.callables.push(callable);
    this.functions.push(text);
  }
}
