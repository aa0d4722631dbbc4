/** Why an update would write a wrong file. The message goes on from "Not updated:". */
export class Refusal extends Error {}
