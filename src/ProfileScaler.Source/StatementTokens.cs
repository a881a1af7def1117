using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source;

/// <summary>
/// Hashes the tokens of each statement, so that it is known again after an edit elsewhere in its method. The hash shows
/// what the map's other facts do not: operators, and which locals are used.
/// </summary>
/// <remarks>
/// Names of members and of the types that they are called on are left out, so that a statement outlasts their renaming.
/// The method's <see cref="MethodMap.Operands"/> still show a change from one member to another.
/// </remarks>
internal static class StatementTokens
{
    public static void Assign(MethodSource method)
    {
        foreach (var sites in method.Sites.Where(site => !site.IsBrace).GroupBy(site => site.Segment))
        {
            var segment = method.Segments[sites.Key];
            var statements = segment.Statements.ToBuilder();
            foreach (var site in sites)
            {
                // A segment can hold two equal copies of a statement. The first no longer matches once it has its hash.
                statements[statements.IndexOf(site.Statement)] = site.Statement with { Tokens = HashOf(site) };
            }

            method.Segments[sites.Key] = segment with { Statements = statements.DrainToImmutable() };
        }
    }

    private static uint HashOf(Site site)
    {
        var hash = TextHash.OffsetBasis;
        foreach (var token in OwnTokens(site))
        {
            hash = TextHash.Append(hash, NamesMember(token) ? "" : token.Text);
            hash = TextHash.Append(hash, " ");
        }

        return hash;
    }

    /// <summary>The value of an arm of a switch expression is a statement of its own, and so is passed over.</summary>
    private static IEnumerable<SyntaxToken> OwnTokens(Site site)
    {
        var resumeAt = site.Token.SpanStart;
        foreach (var token in site.Holder.DescendantTokens(site.Span))
        {
            if (token.Span.IsEmpty || token.SpanStart < resumeAt || token.SpanStart >= site.Span.End)
            {
                continue;
            }

            yield return token;
            if (token.Parent is SwitchExpressionArmSyntax arm)
            {
                resumeAt = arm.Expression.Span.End;
            }
        }
    }

    /// <summary>
    /// Recognises the B of <c>a.B</c> and of <c>B(…)</c>, and the A of <c>A.B(…)</c>. A name that starts in lower case
    /// may be a local, which the operands would not show, so it is always hashed.
    /// </summary>
    private static bool NamesMember(SyntaxToken token)
    {
        if (token.Parent is not SimpleNameSyntax name || token.Text is not [var first, ..] || !char.IsUpper(first))
        {
            return false;
        }

        return name.Parent switch
        {
            MemberAccessExpressionSyntax access => access.Name == name || access.Parent is InvocationExpressionSyntax,
            InvocationExpressionSyntax or MemberBindingExpressionSyntax => true,
            _ => false,
        };
    }
}
