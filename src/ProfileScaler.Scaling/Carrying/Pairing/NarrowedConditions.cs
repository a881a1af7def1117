using System.Text.RegularExpressions;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Recognises the commonest edit of a condition, which adds or drops an operand of <c>&amp;&amp;</c> or <c>||</c>. One
/// of its outcomes can then be taken no more often than before: <c>a &amp;&amp; b</c> is true only where <c>a</c> was.
/// </summary>
internal static partial class NarrowedConditions
{
    /// <summary>The label of the outcome that an edit can only have made rarer, or null if there is none.</summary>
    public static string? RarerOutcome(Step old, Step step)
    {
        if (old.Condition is not { Otherwise: "false" } before || step.Condition is not { Otherwise: "false" } after)
        {
            return null;
        }

        // A constant can change under the same text, which only the operands of the IL show.
        var keepsOperands = !old.Operands.Except(step.Operands).Any();
        var addsNoOperand = !step.Operands.Except(old.Operands).Any();
        if (
            (keepsOperands && Extends(after.Text, before.Text, "&&"))
            || (addsNoOperand && Extends(before.Text, after.Text, "||"))
        )
        {
            return "true";
        }

        var isFalseRarer =
            (keepsOperands && Extends(after.Text, before.Text, "||"))
            || (addsNoOperand && Extends(before.Text, after.Text, "&&"));
        return isFalseRarer ? "false" : null;
    }

    /// <summary>Whether one condition joins all the terms of another, and more, with an operator.</summary>
    private static bool Extends(string longer, string shorter, string joiner)
    {
        var (many, few) = (TermsOf(longer, joiner), TermsOf(shorter, joiner));
        return few.Count > 0 && few.IsProperSubsetOf(many);
    }

    /// <summary>
    /// The terms that an operator joins. There are none if the text is cut short, or is joined more loosely.
    /// </summary>
    private static HashSet<string> TermsOf(string condition, string joiner)
    {
        var outline = OutlineOf(condition);
        var isJoinedMoreLoosely =
            LooserThanOr().IsMatch(outline) || (joiner == "&&" && outline.Contains("||", StringComparison.Ordinal));
        if (isJoinedMoreLoosely || condition.EndsWith('…'))
        {
            return [];
        }

        var terms = new HashSet<string>();
        var start = 0;
        foreach (var piece in outline.Split(joiner))
        {
            terms.Add(condition.Substring(start, piece.Length).Trim());
            start += piece.Length + joiner.Length;
        }

        return terms;
    }

    /// <summary>The text with its literals, and all that is in brackets, blanked out. It keeps its length.</summary>
    private static string OutlineOf(string condition)
    {
        var outline = Literal().Replace(condition, literal => new string('_', literal.Length)).ToCharArray();
        var depth = 0;
        for (var index = 0; index < outline.Length; index++)
        {
            var character = outline[index];
            depth += character is '(' or '[' or '{' ? 1 : 0;
            outline[index] = depth > 0 ? '_' : character;
            depth -= character is ')' or ']' or '}' ? 1 : 0;
        }

        return new string(outline);
    }

    [GeneratedRegex(
        """
            "(\\.|[^"\\])*"|'(\\.|[^'\\])+'
            """
    )]
    private static partial Regex Literal();

    /// <summary>
    /// Matches the operators <c>?:</c> and <c>??</c>, an assignment, or a quote that no literal explains.
    /// </summary>
    [GeneratedRegex("""\?(?![._])|(?<![=!<>])=(?!=)|["']""")]
    private static partial Regex LooserThanOr();
}
