using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Checks how one list parts the names within its cutsets. A second kind of separator is likely to mean something else,
/// as the space in <c>Pump A, Valve A</c> and the semicolon in <c>a,b; a,c</c> do. To read it as the first would make
/// cutsets larger than they are, and the bound too low.
/// </summary>
internal sealed partial class CutsetSeparators(List<string> warnings)
{
    private const string Spaces = "spaces";

    private const string Advice =
        "Use one kind of separator, with quotes around a name that has spaces or signs, "
        + "and give each cutset its own line or braces.";

    /// <summary>The commas and semicolons of Chinese, Japanese, Arabic and Greek.</summary>
    private static readonly SearchValues<char> OtherSeparators = SearchValues.Create(
        "\uFF0C\uFF1B\u3001\uFF64\u060C\u061B\u037E"
    );

    private string? kindInUse;
    private bool hasWarned;

    /// <summary>The names among the tokens of one cutset, once what stands between them is checked.</summary>
    public List<Token> NamesIn(IEnumerable<Token> cutset)
    {
        List<Token> names = [];
        string? signSinceName = null;
        foreach (var token in cutset)
        {
            if (token.IsSeparator)
            {
                // A blank cell in quotes is a separator of no kind.
                signSinceName ??= KindOfSign(token);
                continue;
            }

            RequireName(token);
            if (names.Count > 0)
            {
                var kind = signSinceName ?? (token.FollowsTab ? "tabs" : Spaces);
                RequireOneKind(kind, token);
                CheckSpacedPair(kind, names[^1], token);
            }

            names.Add(token);
            signSinceName = null;
        }

        return names;
    }

    private static string? KindOfSign(Token sign) =>
        sign.Text switch
        {
            "," => "commas",
            ";" => "semicolons",
            _ => null,
        };

    private static void RequireName(Token token)
    {
        if (token.IsQuoted)
        {
            return;
        }

        var isOperator = !token.Text.EnumerateRunes().Any(Rune.IsLetterOrDigit);
        var isLabel = token.Text.EndsWith(':');
        if (isOperator || isLabel || token.Text.AsSpan().ContainsAny(OtherSeparators))
        {
            throw token.Error(
                $"{Messages.Quote(token.Text)} has a sign that may part names or cutsets. "
                    + "Part a cutset's names with plain commas, or put quotes around the name."
            );
        }
    }

    private void RequireOneKind(string kind, Token name)
    {
        kindInUse ??= kind;
        if (kind != kindInUse)
        {
            throw name.Error(
                $"the list parts names with both {kindInUse} and {kind}, so it could be misread. {Advice}"
            );
        }
    }

    private void CheckSpacedPair(string kind, Token first, Token second)
    {
        if (kind != Spaces || second.IsQuoted)
        {
            return;
        }

        if (Conjunction().IsMatch(second.Text))
        {
            throw second.Error($"{Messages.Quote(second.Text)} would be taken for a component. {Advice}");
        }

        var pair = $"{first.Text} {second.Text}";
        if (!hasWarned && !first.IsQuoted && WordAndSuffix().IsMatch(pair))
        {
            warnings.Add(
                $"{first.Place}: spaces part names, so {Messages.Quote(pair)} is taken as two components. "
                    + "If it is one, put quotes around it."
            );
            hasWarned = true;
        }
    }

    [GeneratedRegex(@"\A(and|or|und|oder|et|ou|oppure|или)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Conjunction();

    /// <summary>Matches "Pump A", "Valve 12" and "Train B2".</summary>
    [GeneratedRegex(@"\A\p{L}{3,} (\p{L}\d*|\d+\p{L}?)\z")]
    private static partial Regex WordAndSuffix();
}
