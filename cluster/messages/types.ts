export type { DecisionMessage } from '../../nodes/protocol/messages.ts';
