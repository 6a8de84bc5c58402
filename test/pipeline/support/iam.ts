/** Records what each caller asks of the emulator, and judges it by that caller's synthesized policy. */
import { runSimulation } from "@cloud-copilot/iam-simulate";
import { ACCOUNT, BUCKET, REGION } from "../../../local/wiring.ts";

/** The access key of the tests' planner. A function's access key is its name. */
export const PLANNER = "planner";

/** The access key with which a state machine sends its messages. */
export const MACHINE = "machine";

const BUCKET_ARN = `arn:aws:s3:::${BUCKET}`;

const KEY_POLICY = {
  Version: "2012-10-17",
  Statement: [{ Effect: "Allow", Principal: { AWS: `arn:aws:iam::${ACCOUNT}:root` }, Action: "kms:*", Resource: "*" }],
};

/** The permissions that AWS requires for a request, as [action, resource]. */
function permissionsFor({ method, url, headers, body }, statusCode) {
  const target = headers["x-amz-target"]?.split(".")[1];
  if (target === "StartExecution") return [["states:StartExecution", body.stateMachineArn]];
  if (target) {
    return [
      [`sqs:${target.replace(/Batch$/, "")}`, `arn:aws:sqs:${REGION}:${ACCOUNT}:${body.QueueUrl?.split("/").at(-1)}`],
    ];
  }
  if (body?.Action) return [[`sns:${body.Action}`, body.TopicArn]];

  const { pathname, searchParams } = new URL(url, "http://127.0.0.1");
  const arn = (path) => `arn:aws:s3:::${decodeURIComponent(path).replace(/^\/|\/$/g, "")}`;
  const object = arn(pathname);
  if (method === "GET" && searchParams.has("uploads")) return [["s3:ListBucketMultipartUploads", object]];
  if (!object.includes("/")) return [[searchParams.has("list-type") ? "s3:ListBucket" : `s3:${method}`, object]];
  if (method === "DELETE")
    return [[searchParams.has("uploadId") ? "s3:AbortMultipartUpload" : "s3:DeleteObject", object]];
  if (method === "GET" || method === "HEAD") {
    return [["s3:GetObject", object], ...(statusCode === 404 ? [["s3:ListBucket", BUCKET_ARN]] : [])];
  }
  const source = headers["x-amz-copy-source"] && arn(headers["x-amz-copy-source"]);
  if (!source) return [["s3:PutObject", object], ...(headers["if-match"] ? [["s3:GetObject", object]] : [])];
  // As if someone had tagged and annotated every object.
  const carried =
    headers["x-amz-object-annotation-directive"] === "EXCLUDE" ? ["", "Tagging"] : ["", "Tagging", "Annotation"];
  return carried.flatMap((what) => [
    [`s3:GetObject${what}`, source],
    [`s3:PutObject${what}`, object],
  ]);
}

function policiesOf(wiring, caller) {
  const managed = wiring("AWS::IAM::ManagedPolicy");
  if (caller === PLANNER) return managed.filter(({ Description }) => !Description.includes("one network"));
  if (managed.some(({ name }) => name === caller)) return managed.filter(({ name }) => name === caller);
  const machine = wiring("AWS::StepFunctions::StateMachine").find(({ name, DefinitionString }) =>
    caller === MACHINE ? DefinitionString.includes("sendMessage") : name === caller,
  );
  const Role = machine?.RoleArn ?? wiring("AWS::Lambda::Function").find(({ name }) => name === caller).Role;
  return wiring("AWS::IAM::Policy").filter(({ Roles }) => Roles.includes(Role.split(":").at(-1)));
}

export async function isAllowed(wiring, caller, action, resource, contextVariables = {}) {
  const simulation = await runSimulation(
    {
      request: {
        principal: `arn:aws:iam::${ACCOUNT}:role/${caller}`,
        action,
        resource: { resource, accountId: ACCOUNT },
        contextVariables,
      },
      identityPolicies: policiesOf(wiring, caller).map(({ name, PolicyDocument }) => ({
        name,
        policy: PolicyDocument,
      })),
      // A key's default policy, which leaves the matter to the account's own policies.
      resourcePolicy: action.startsWith("kms:") ? KEY_POLICY : undefined,
      serviceControlPolicies: [],
      resourceControlPolicies: [],
    },
    {},
  );
  if (simulation.resultType === "error") throw new Error(JSON.stringify(simulation.errors));
  return simulation.overallResult === "Allowed";
}

export function recordCalls() {
  /** One example of each kind of call: those that differ only in a network's name or a run's id are one kind. */
  const calls = new Map();
  return {
    attach(server) {
      server.addHook("onResponse", async (request, reply) => {
        const caller = /Credential=([^/]+)/.exec(request.headers.authorization ?? "")?.[1] ?? "local";
        if (caller === "local") return;
        for (const [action, resource] of permissionsFor(request, reply.statusCode)) {
          const kind = resource
            .replace(/(\/(?:inputs|plans|runs|reruns|nightly|parts|scenarios))\/[^/]+(?=\/)/g, "$1/-")
            .replace(/\/\d+(-[-\w]{36}|\.json)/, "/-");
          calls.set(`${caller} ${action} ${kind}`, { caller, action, resource });
        }
      });
    },
    /** The callers that were seen, and every call that AWS would have refused. */
    async judge(wiring) {
      const denied = [];
      for (const call of calls.values()) {
        if (!(await isAllowed(wiring, call.caller, call.action, call.resource))) denied.push(call);
      }
      return { callers: new Set([...calls.values()].map(({ caller }) => caller)), denied };
    },
  };
}
