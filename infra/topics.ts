import * as sns from "aws-cdk-lib/aws-sns";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import type { Construct } from "constructs";

/**
 * SNS suspends an e-mail subscription that gets more than ten messages a second. So the address gets a night as one
 * digest, and the alarms through a subscription that nothing else can flood.
 */
export function createTopics(scope: Construct, email: string | undefined): Record<"topic" | "alarmTopic", sns.Topic> {
  const topic = new sns.Topic(scope, "Topic", { displayName: "Laneflow", enforceSSL: true });
  const alarmTopic = new sns.Topic(scope, "AlarmTopic", { displayName: "Laneflow alarms", enforceSSL: true });
  if (email !== undefined) {
    const kind = sns.SubscriptionFilter.stringFilter({ allowlist: ["upload", "late", "redo", "digest"] });
    topic.addSubscription(new EmailSubscription(email, { filterPolicy: { kind } }));
    alarmTopic.addSubscription(new EmailSubscription(email));
  }
  return { topic, alarmTopic };
}
