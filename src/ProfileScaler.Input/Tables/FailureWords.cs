using System.Text.RegularExpressions;

namespace ProfileScaler.Input.Tables;

/// <summary>
/// The words by which tables speak of failed and passed tests, in many languages. A word that is wrongly taken for one
/// costs the user a renamed column, while one that is missed gives too low a bound, so stems are matched loosely.
/// </summary>
internal static partial class FailureWords
{
    // These count wherever they stand in a word, as in "nfailed" or "Testfehler".
    private const string Stems =
        "fail|(?<!de)fault|defe[ck]t|error|crash|incident|unsuccess|reject|mismatch|anomal|malfunction|breakdown"
        + "|fehl|ausf(a|ä|ae)ll|ausgefallen|versag|st(ö|oe?)rung|durchgefallen|abst(u|ü|ue)rz"
        + "|[ée]chec|[ée]chou|d[ée]faill|erreur|fall[oai]s|fallid|fallit|fallim|falh|fracas|guast|aver[ií]as?\\b|defeit"
        + "|mislukt|gefaald|fouten|misslyck|feil|fejl|virhe|ep[äa]onnist|b[łl][ęeą]d|awari|niepowodz|nieudan"
        + "|selh[aá]n|zlyhan|chyb|poruch|hib[aá]|sikertelen|e[șşs]ec|e[șşs]uat|erori|ba[şs]ar[ıi]s[ıi]z|ar[ıi]za"
        + "|neusp|neúsp|gagal|kesalahan|lỗi|thất bại"
        + "|отказ|ошиб|сбо[ийе]|неудач|провал|відмов|помил|збо[їі]|грешк|αποτυχ|σφ[άα]λμ|βλ[άα]β"
        + "|失败|失敗|故障|失效|错误|錯誤|不合格|不良|不具合|障害|缺陷|未通过|未通過|エラー|실패|오류|고장|불합격"
        + "|فشل|أخطاء|خطأ|أعطال|خطا|כשל|כישלו|תקל|שגיא|विफल|असफल|त्रुटि|ล้มเหลว|ผิดพลาด";

    // These are short, or part of harmless words, so they count only on their own.
    private const string WholeWords =
        @"\b(f|nf|n ?ok|ko|ng|n ?i ?o|errs?|erros?|bugs?|bad|wrong|incorrect|broken|fall[oa]|pannes?|d[ée]fauts?"
        + @"|fout|falen|storing(en)?|fel|viat|hata(lar)?)\b";

    private const string Passes =
        "(pass(ed|es)?|ok|success(es|ful)?|succeeded|bestanden|erfolgreich|erfolge|r[ée]ussi(s|tes)?|succ[èe]s"
        + "|[ée]xitos|aprobad[oa]s|superat[ie]|successi|sucessos|geslaagd|успешно|成功|合格|通过|성공)";

    private const string NegatedPasses = @"\b(not|non|no|nicht|niet|pas|não|не) ?" + Passes + @"\b";

    // "Failure-free tests" are the very tests that a table is to count.
    private const string Absence =
        @"(failure|fault|error|defect)s? ?(free|less)|fail ?(safe|over)|(fehler|ausfall|st[öo]rungs)frei\w*"
        + @"|\b(without|ohne|sans|sin|senza|sem|zonder|без) \w+|безотказ\w*|[无無](故障|失效|失败)";

    /// <summary>
    /// Whether the text speaks of failures, as <c>Failed runs</c>, <c>nFail</c> or <c>Fehler</c> does.
    /// </summary>
    public static bool NameFailures(string text)
    {
        var words = AbsenceOfFailure().Replace(WordsOf(text), " ");
        return Failure().IsMatch(words);
    }

    /// <summary>Whether a verdict is a failure. Only in a heading can "No failures" stand for their number.</summary>
    public static bool SayFailed(string verdict) =>
        NameFailures(verdict) && !WordsOf(verdict).StartsWith("no fail", StringComparison.Ordinal);

    /// <summary>Whether a heading is that of a description, such as <c>Failure mode</c>, and not of a count.</summary>
    public static bool NameDescription(string heading) => Description().IsMatch(WordsOf(heading));

    /// <summary>Whether a heading is that of the number of tests that passed.</summary>
    public static bool NamePasses(string heading) => PassCount().IsMatch(WordsOf(heading));

    /// <summary>Whether a heading is that of a verdict, such as <c>Result</c>.</summary>
    public static bool NameVerdict(string heading) => Verdict().IsMatch(WordsOf(heading));

    /// <summary>Whether a cell says in words, or by a dash, that there were none.</summary>
    public static bool SayNone(ReadOnlySpan<char> cell) => None().IsMatch(cell);

    /// <summary>The text in lower case, with one space between its words, however they were joined.</summary>
    private static string WordsOf(string text)
    {
        // An accent can be stored apart from its letter. The stems also match without their accents.
        var withoutLooseAccents = string.Concat(text.Where(character => !TextEncoding.IsLooseAccent(character)));
        return WordBreak().Replace(withoutLooseAccents, " ").Trim().ToLowerInvariant();
    }

    [GeneratedRegex(@"[^\p{L}\p{M}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(Stems + "|" + WholeWords + "|" + NegatedPasses, RegexOptions.ExplicitCapture)]
    private static partial Regex Failure();

    [GeneratedRegex(Absence, RegexOptions.ExplicitCapture)]
    private static partial Regex AbsenceOfFailure();

    [GeneratedRegex(
        @"(\b|fehler|ausfall)(modes?|effects?|description|criteri(on|a)|consequences?|severity|costs?|art)$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Description();

    [GeneratedRegex(
        "^((n|num|number of|tests?|runs?) )?" + Passes + "( (tests|runs|count))?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex PassCount();

    [GeneratedRegex(
        @"\b(results?|status|verdict|outcome|(test)?ergebnis|r[ée]sultat|resultado|esito)\b|результат|结果|結果",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Verdict();

    [GeneratedRegex(
        @"^([-\u2013\u2014]+|no|n|none|nil|zero|false|ok|pass(ed)?|nein|keine?|falsch|non|aucune?|faux|ningun[oa]"
            + "|falso|nessuno|não|nenhuma?|nee|geen|нет|无|無|なし)$",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex None();
}
