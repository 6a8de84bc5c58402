/** Step Functions, which the emulator lacks: StartExecution runs the template's definition in aws-local-stepfunctions. */
import { SendMessageCommand, type SendMessageCommandInput, type SQSClient } from "@aws-sdk/client-sqs";
import type { RunOptions, StateMachine, StateMachineDefinition } from "aws-local-stepfunctions";
import type { buildApp } from "fauxqs";
import type { Resource, Wiring } from "./wiring.ts";

type Machine = Resource<"AWS::StepFunctions::StateMachine">;
type Tasks = NonNullable<NonNullable<RunOptions["overrides"]>["taskResourceLocalHandlers"]>;

interface State {
  readonly Type: string;
  readonly Resource?: string;
  readonly ItemProcessor?: Definition;
}
interface Definition {
  readonly States: Record<string, State>;
}

interface Connection {
  readonly wiring: Wiring;
  /** Carries out the tasks that send a message. */
  readonly sqs: SQSClient;
  invoke(functionArn: string, event: unknown): Promise<unknown>;
  /** Leaves out the pauses of waits and retries. */
  readonly hurried?: boolean;
}

export class StateMachines {
  /** By execution's ARN, as CloudWatch would count them. */
  readonly executions = new Map<string, "running" | "succeeded" | "failed">();
  private readonly aborts = new Set<() => void>();
  /** By ARN. Validating a definition takes longer than running it. */
  private readonly validated = new Map<string, StateMachine>();
  private connection: Connection | undefined;

  constructor(server: ReturnType<typeof buildApp>) {
    server.addHook("preHandler", async ({ headers, body }, reply) => {
      if (headers["x-amz-target"] !== "AWSStepFunctions.StartExecution") return;
      const { stateMachineArn, name, input } = body as { stateMachineArn: string; name: string; input: string };
      const executionArn = `${stateMachineArn.replace(":stateMachine:", ":execution:")}:${name}`;
      const { connection } = this;
      const machine = connection?.wiring("AWS::StepFunctions::StateMachine").find(({ arn }) => arn === stateMachineArn);
      reply.type("application/x-amz-json-1.0");
      const refuse = (__type: string): unknown => reply.code(400).send(JSON.stringify({ __type }));
      if (!connection || !machine) return refuse("StateMachineDoesNotExist");
      if (!/^[\w-]{1,80}$/.test(name)) return refuse("InvalidName");
      if (this.executions.has(executionArn)) return refuse("ExecutionAlreadyExists");
      await this.start(connection, machine, executionArn, input);
      return reply.send(JSON.stringify({ executionArn, startDate: Date.now() / 1000 }));
    });
  }

  connect(connection: Connection): void {
    this.connection = connection;
  }

  /** Ends every execution. */
  abort(): void {
    for (const abort of this.aborts) abort();
  }

  private async start(connection: Connection, machine: Machine, executionArn: string, input: string): Promise<void> {
    this.executions.set(executionArn, "running");
    // Most runs of `npm start` need no state machine.
    const library = await import("aws-local-stepfunctions");
    const definition: Definition & StateMachineDefinition = JSON.parse(machine.DefinitionString);
    const states = statesOf(definition);
    // The interpreter would send a task without a handler to AWS.
    const tasks = states.flatMap(([name, { Resource }]) => (Resource ? [[name, taskFor(connection, Resource)]] : []));
    const pauses = connection.hurried ? Object.fromEntries(states.map(([name]) => [name, 0])) : {};
    const interpreter = this.validated.get(machine.arn) ?? new library.StateMachine(definition);
    this.validated.set(machine.arn, interpreter);
    const { abort, result } = interpreter.run(JSON.parse(input), {
      overrides: {
        taskResourceLocalHandlers: Object.fromEntries(tasks),
        waitTimeOverrides: pauses,
        retryIntervalOverrides: pauses,
      },
    });
    this.aborts.add(abort);
    const end = (state: "succeeded" | "failed") => (): void => {
      this.aborts.delete(abort);
      this.executions.set(executionArn, state);
    };
    result.then(end("succeeded"), end("failed"));
  }
}

function statesOf({ States }: Definition): [string, State][] {
  const states = Object.entries(States);
  return [...states, ...states.flatMap(([, { ItemProcessor }]) => (ItemProcessor ? statesOf(ItemProcessor) : []))];
}

function taskFor({ sqs, invoke }: Connection, resource: string): Tasks[string] {
  if (resource !== "arn:aws:states:::sqs:sendMessage")
    return async (event) => ((await invoke(resource, event)) ?? null) as null;
  return async (message) => {
    const { MessageId = null } = await sqs.send(new SendMessageCommand(message as unknown as SendMessageCommandInput));
    return { MessageId };
  };
}
