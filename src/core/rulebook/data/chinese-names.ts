/**
 * More names by which a product is found, beside its own `chineseName`: the forms in everyday use.
 * They are inferred, and only ever read. No result gives one as the product's name.
 */
export const ALSO_CALLED: Readonly<Record<string, string>> = {
  HSI: '恒指期貨 恒生指數 恒指 期指 大期',
  MHI: '小型恒指期貨 小型恒指 小期',
  HHI: '國企指數期貨 國指期貨 H股指數期貨 國指',
  MCH: '小型國企指數期貨 小型國指期貨 小型H股指數期貨',
  HTI: '科指期貨 科指',
  'HSI-OPT': '恒指期權',
  'HHI-OPT': '國企指數期權 國指期權 H股指數期權',
  'MHI-OPT': '小型恒指期權',
  'MCH-OPT': '小型國指期權',
  'HTI-OPT': '科指期權',
  'HSI-WEEKLY': '每周恒指期權',
  'HHI-WEEKLY': '每周國指期權',
  CHH: '中華120指數期貨',
  MCA: 'MSCI中國A50互聯互通指數期貨',
  CUS: '美元兌人民幣期貨',
  'CUS-OPT': '美元兌人民幣期權',
};

/** Pairs of a simplified or variant character and the one that the names above use. */
export const VARIANT_CHARACTERS =
  '恆恒 数數 货貨 权權 国國 业業 总總 计計 净淨 湾灣 臺台 宾賓 马馬 来來 亚亞 报報 兴興 场場 个個 币幣 兑兌 黄黃 联聯 週周 银銀 欧歐 内內 华華 点點 圆圓';
