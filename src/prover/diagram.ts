// Trees as plain data, to cross between threads and to rest in a certificate.
import type { CertifiedSetting } from './checker/certificate.js';
import { isCut, type Forest, type Question, type Tree } from './trees.js';

export type Diagram = CertifiedSetting['diagram'];

/** `ids` are those of the forest's trees, and are turned into the diagram's roots in place. */
export function diagramOf(forest: Forest, ids: Int32Array): Diagram {
  const questions = new Map<Question, number>();
  const nodes: Diagram['nodes'][number][] = [];
  const places = new Int32Array(forest.trees.length).fill(-1);
  function placeOf(tree: Tree | undefined): number {
    if (!tree) return -1;
    if (places[tree.id]! >= 0) return places[tree.id]!;
    const { question, awards } = tree;
    const branches = tree.branches.map(placeOf);
    if (question && !questions.has(question)) questions.set(question, questions.size);
    return (places[tree.id] =
      nodes.push(question ? [questions.get(question)!, ...branches] : { awards }) - 1);
  }
  for (let at = 0; at < ids.length; at++) ids[at] = placeOf(forest.trees[ids[at]!]);
  return {
    questions: [...questions.keys()].map((question) =>
      isCut(question)
        ? { label: question.label, cut: question.cut }
        : { form: question.exact.slice(0, -forest.maxBids).map(String) },
    ),
    nodes,
    roots: ids,
  };
}

/** The tree of each of the diagram's nodes. */
export function plant(forest: Forest, diagram: Diagram): Tree[] {
  const ofLie = new Array<bigint>(forest.maxBids).fill(0n);
  const questions = diagram.questions.map((question) =>
    'form' in question
      ? forest.space.vector([...question.form.map(BigInt), ...ofLie])
      : forest.cut(question.label, question.cut),
  );
  const trees: Tree[] = [];
  for (const node of diagram.nodes) {
    if ('awards' in node) trees.push(forest.leaf(node.awards));
    else {
      const branches = node.slice(1).map((at) => trees[at]);
      trees.push(forest.node(questions[node[0]!]!, branches));
    }
  }
  return trees;
}
