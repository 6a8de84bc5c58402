/** What cells say, in the languages that rate sheets and order books commonly come in. */
import { phraseOf, WordList } from "./word-list.ts";

const YES = new WordList(
  "yes y true t 1 1_0 x on ✓ ✔ ☑ ja j wahr oui o vrai si s sim verdadero verdadeiro vero waar tak prawda ano igen da kyllä",
  "evet ya có sant да так истина ναι 是 はい ○ 예 نعم כן",
);
const NO = new WordList(
  "no n false f 0 0_0 off ✗ ✘ ☐ nein falsch non faux falso não nee onwaar nie fałsz ne nem nu nej nei ei hayır tidak không",
  "falskt нет ні ложь όχι 否 いいえ × 아니오 아니요 لا לא",
);

/** The row does not count. */
export const OUT = new WordList(
  "closed shut shut_down exclude excluded cancel cancelled canceled cxl cancld blocked inactive disabled deactivated",
  "deleted void voided unavailable suspended discontinued decommissioned mothballed terminated rejected withdrawn",
  "forbidden prohibited banned embargoed obsolete retired out_of_service out_of_use do_not_use offline",
  "geschlossen gesperrt storniert storno inaktiv* ausgeschlossen ausschließen gelöscht stillgelegt deaktiviert abgesagt außer_betrieb",
  "fermé fermée annulé annulée exclu exclue exclure bloqué bloquée inactif indisponible suspendu* supprimé* désactivé*",
  "cerrado cerrada cancelado cancelada anulado anulada excluido excluida excluir bloqueado bloqueada inactivo inactiva",
  "fechado fechada encerrado encerrada inativo inativa desativad* desactivad* suspendid* suspens*",
  "chiuso chiusa annullato annullata escluso esclusa bloccato bloccata inattivo inattiva sospeso sospesa disattiv*",
  "gesloten geannuleerd uitgesloten geblokkeerd inactief vervallen",
  "zamknięt* anulowan* wykluczon* zablokowan* nieaktywn* nieczynn* wyłączon* uzavřen* zavřen* zrušen* stornován* neaktivní",
  "stängd stängt avbruten annullerad makulerad spärrad lukket stengt annulleret kansellert suljettu peruttu peruutettu",
  "zárva lezárva törölve închis* anulat* kapalı iptal pasif tutup ditutup batal dibatalkan nonaktif",
  "закрыт* отмен* исключен* заблокирован* неактив* закрит* скасован*",
  "关闭 已关闭 取消 已取消 停用 禁用 排除 冻结 關閉 閉鎖 休止 停止 無効 除外 キャンセル 폐쇄 취소 비활성 مغلق ملغى",
);

/** The row counts, and its denial does not. */
export const IN = new WordList(
  "active open opened include included available enabled valid allowed permitted operational operating in_use in_service",
  "use used usable online aktiv* offen geöffnet frei verfügbar gültig in_betrieb actif ouvert ouverte inclus incluse inclure",
  "disponible activo activa abierto abierta incluido incluida incluir vigente habilitad* ativo ativa aberto aberta disponível",
  "attivo attiva aperto aperta incluso inclusa disponibile actief geopend beschikbaar aktywn* otwart* czynn* dostępn* otevřen*",
  "öppen öppet åben åpen auki avoin aktiivinen nyitva deschis* activ açık aktif buka открыт* актив* действ* відкрит*",
  "开放 启用 有效 可用 営業中 稼働 稼働中 有効 활성 مفتوح نشط",
);

/** Stages of an order or a stock that is still to be planned. */
const LIVE = new WordList(
  "ok new confirmed released approved firm pending ready current live normal unrestricted accepted booked scheduled",
  "backorder* back_order* in_stock low_stock out_of_stock processing in_progress preferred primary secondary backup",
  "neu bestätigt freigegeben nouveau nouvelle confirmé* validé* en_cours nuevo nueva confirmad* pendiente pendente",
  "nuovo confermat* nieuw bevestigd nowe potwierdzon* новый подтвержд* 正常 已确认 確定",
);

/** The row probably does not count, but only its owner can say. */
export const DOUBTFUL = new WordList(
  "hold on_hold held quarantine* damaged expired scrap* defective reserved draft shipped delivered dispatched completed",
  "fulfilled invoiced returned maintenance geliefert erledigt abgelaufen livré* expiré* entregad* caducad* consegnat* scadut*",
);

const DENIAL = new WordList("not no non nicht pas não niet nie ne не 不 非 未");
const IN_PART = new WordList(
  "part partly partial* teil* partiel* parcial* parzial* until till from since except requested",
);

export const BOTH_WAYS = new WordList(
  "both both_way* both_direction* two_way 2_way bi_directional bidirection* bidirec* undirected ↔ ⇄ <_> <_=_> beide* hin_und_zurück",
  "double_sens aller_retour ambos ambas doble_sentido ida_y_vuelta entramb* doppio_senso dwukierunkow* двусторонн* 双向 双方向",
);
export const ONE_WAY = new WordList(
  "one_way 1_way single forward directed uni_directional unidirec* → > einfach einseitig einbahn* sens_unique aller_simple",
  "ida sentido_único senso_unico enkel jednokierunkow* односторонн* 单向 片道",
);

/** What one of several forecasts or counts is called. */
export const VERSIONS = new WordList(
  "base baseline base_case budget optimistic pessimistic best_case worst_case upside downside p10 p50 p90 actual actuals forecast best worst scenario* szenario*",
  "basis optimist* pessimist* pesimist* ottimist* bazow* базов* 基准 乐观 悲观",
);
export const LEVELS = new WordList(
  "high low medium mid normal hoch niedrig mittel haut* bas basse moyen* hoog laag wysok* nisk*",
  "alto alta bajo baja basso bassa baixo baixa medio media высок* низк* средн* 高 中 低",
);

/** Pairs of values that describe a row and do not switch it off. */
export const DESCRIPTIONS = new WordList(
  "road rail air sea ocean barge ship truck van train parcel ftl ltl fcl lcl intermodal north* south* east* west* central",
  "express standard economy retail wholesale online store urban rural domestic export import own owned leased 3pl contract spot",
  "ambient chilled frozen dry small large plant warehouse hub dc depot lkw bahn straße schiene schiff nord süd ost route fer",
  "camion tren sud sur norte ltd inc llc co gmbh ag sa bv plc logistics freight transport* dhl ups fedex dpd dsv team",
);

/** A price for something other than a unit: `per mile`, `flat`. */
export const OTHER_BASIS = new WordList(
  "flat fixed lump_sum pauschal* forfait* km kms mile miles mi kilomet* truck* load trip shipment container vehicle hour",
  "ftl lkw tour fahrt camion* viaje viaggio voyage rit",
);
export const PER = new WordList("per pro je par por al a za за 每");

/** True for yes, false for no. */
export function answerOf(text: string): boolean | undefined {
  const phrase = phraseOf(text);
  if (text === "-1" || YES.is(phrase)) return true;
  return NO.is(phrase) ? false : undefined;
}

/** Whether a status such as `Cancelled by customer` or `Not in use` lets its row count. */
export function standingOf(text: string): boolean | undefined {
  const phrase = phraseOf(text);
  if (OUT.is(phrase)) return false;
  if (IN.is(phrase) || LIVE.is(phrase)) return true;
  if (IN_PART.isIn(phrase)) return undefined;
  const [isOut, isIn] = [OUT.isIn(phrase), IN.isIn(phrase)];
  if (DENIAL.isIn(phrase)) return isIn && !isOut ? false : undefined;
  // "Closed on Sundays" is open on most days.
  return isOut && !isIn && !/\b(mon|tues|wednes|thurs|fri|satur|sun)days?\b|weekend/.test(phrase) ? false : undefined;
}

const MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\w*\\.?";
const DATE = new RegExp(
  "^(\\d{4}[-/.年]\\d{1,2}[-/.月]\\d{1,2}|\\d{1,2}([-/.])\\d{1,2}\\2(\\d{4}|\\d\\d)(?!\\d)|20\\d\\d[01]\\d[0-3]\\d$|" +
    `\\d{1,2}\\.?[- ]\\p{L}{3,10}\\.?[- ,]+\\d{2,4}|\\d{1,2}[- ]${MONTH}$|${MONTH} \\d{1,2}\\b)`,
  "iu",
);

export function isDate(text: string): boolean {
  return DATE.test(text);
}

/** Nothing, or one of the ways of writing nothing. */
export function isBlank(text: string): boolean {
  return /^(|-|–|n\/a|na|null|none|nan)$/i.test(text);
}
