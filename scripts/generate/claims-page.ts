import { FULL_RUN } from '../../experiments/papers/claims/full-run.generated.ts';
import { claimsTable, tallyOf } from '../../experiments/papers/claims/table.ts';
import { papers } from '../../experiments/papers/registry.ts';
import { tableFiles } from '../../reports/tables/table-files.ts';
import { type Files, pageWith } from './generator.ts';

// docs/claims.md, from the run that "npm run record-claims" has kept.

const lateChoices = Object.entries(papers).flatMap(([name, { lateChoices = [] }]) =>
  lateChoices.map((choice) => `| \`${name}\` | ${choice} |`),
);

export const files: Files = pageWith('docs/claims.md', {
  'late choices': ['| Paper | Choice |', '| --- | --- |', ...lateChoices].join('\n'),
  claims: Object.keys(FULL_RUN).map(sectionOf).join('\n'),
});

function sectionOf(paper: string): string {
  const { claims, tables } = FULL_RUN[paper];
  const reasons = claims.flatMap(({ claim, reason }) =>
    reason ? `- **${claim}.** ${reason.replace(/See: (.*)$/, 'See `$1`.')}\n` : [],
  );
  return [
    `## ${papers[paper].title}\n`,
    `${tallyOf(claims)}\n`,
    tableFiles(claimsTable(claims, { hasReasons: false })).md,
    ...(reasons.length > 0 ? ['Why claims are missed:\n', reasons.join('')] : []),
    ...tables.flatMap(({ title, table }) => [`### ${title}\n`, tableFiles(table).md]),
  ].join('\n');
}
