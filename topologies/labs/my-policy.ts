import type { CreatePolicy } from 'batonnet';

/** Round-robin. It looks at neither the target nor the loads, so there is much to gain. */
const myPolicy: CreatePolicy = ({ loads }) => {
  let next = 0;
  return {
    // It may take the target, a whole number that stands for the URL. It returns a node's number.
    pick() {
      return next++ % loads.length;
    },
  };
};
export default myPolicy;
