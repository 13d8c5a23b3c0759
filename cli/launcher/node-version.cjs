// Whether this Node is new enough. A Node as old as 10 must be able to read this file, so it uses no later syntax.

/** Such as "20.19". package.json is the one place that declares it. */
const LEAST_NODE = require('../../package.json').engines.node.replace('>=', '');
const HOST_LACKS = 3;

function rankOf(version) {
  const [major, minor] = version.split('.').map(Number);
  return major * 1000 + minor;
}

/** One line, or undefined if this Node will do. */
exports.oldNodeProblem = function oldNodeProblem() {
  if (rankOf(process.versions.node) >= rankOf(LEAST_NODE)) return undefined;
  return `Batonnet needs Node ${LEAST_NODE} or later, and this is ${process.versions.node}. Get one from nodejs.org, or see "Getting Node" in docs/install.md.`;
};

exports.exitIfNodeIsOld = function exitIfNodeIsOld() {
  const problem = exports.oldNodeProblem();
  if (problem === undefined) return;
  console.error(problem);
  process.exit(HOST_LACKS);
};
