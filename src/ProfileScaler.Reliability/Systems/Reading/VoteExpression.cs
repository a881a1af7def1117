using System.Globalization;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Reads nested votes, such as <c>series(power, 2oo3(a, b, c))</c>. A vote says how many of its parts must work:
/// all for <c>series</c>, one for <c>parallel</c>, and two out of three for <c>2oo3</c>. A fault tree's gate counts
/// the parts that fail instead, so each vote is converted.
/// </summary>
/// <param name="tokens">The tokens still to be read. Only the last is a line's end, and it is never taken.</param>
internal sealed class VoteExpression(Queue<Token> tokens)
{
    private Token Next => tokens.Peek();

    public static FaultEvent Read(ModelText text)
    {
        // An expression may run over several lines, so only the end of the last one counts.
        var allTokens = text.Tokens().ToList();
        var withoutLineEnds = allTokens.Where(token => token.Kind != Token.LineEnd);
        var reader = new VoteExpression(new Queue<Token>([.. withoutLineEnds, allTokens[^1]]));

        var system = reader.ReadPart(depth: 0);
        if (reader.Next.Kind != Token.LineEnd)
        {
            throw reader.Next.Unexpected("the end of the expression");
        }

        return system;
    }

    /// <summary>How many of a vote's parts must fail for the vote to fail.</summary>
    private static int FailuresNeeded(Token vote, int partCount)
    {
        var word = vote.Text.ToLowerInvariant();
        if (word == "series")
        {
            return 1;
        }

        if (word == "parallel")
        {
            return partCount;
        }

        var (mustWork, outOf) = NumbersOf(vote);
        if (outOf != partCount)
        {
            throw vote.Error($"{vote.Text} has {Wording.Count(partCount, "part")}. Give it {outOf}.");
        }

        if (mustWork < 1 || mustWork > outOf)
        {
            throw vote.Error($"{vote.Text} is not a vote. Between 1 and {outOf} of its parts must work.");
        }

        var failuresTolerated = outOf - mustWork;
        return failuresTolerated + 1;
    }

    /// <summary>The two numbers of a vote such as <c>2oo3</c>.</summary>
    private static (int MustWork, int OutOf) NumbersOf(Token vote)
    {
        var halves = vote.Text.ToLowerInvariant().Split("oo");
        if (halves.Length == 2)
        {
            var mustWork = ParseDigits(halves[0]);
            var outOf = ParseDigits(halves[1]);
            if (mustWork is not null && outOf is not null)
            {
                return (mustWork.Value, outOf.Value);
            }
        }

        throw vote.Error(
            $"{Messages.Quote(vote.Text)} is not a structure. Use series, parallel or a vote such as 2oo3, "
                + "and put quotes around a name with brackets."
        );
    }

    private static int? ParseDigits(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Reads a component's name, or a vote with its parts in brackets.</summary>
    private FaultEvent ReadPart(int depth)
    {
        var name = Take(Token.Name, expected: "a component or a structure");
        if (Next.Kind != '(')
        {
            return new ComponentFailure(name.Place, name.Text);
        }

        if (depth == ModelFile.DeepestNesting)
        {
            throw name.Error(
                $"structures nest deeper than the limit of {ModelFile.DeepestNesting}. "
                    + "Write the model as an Open-PSA file."
            );
        }

        List<FaultEvent> parts = [];
        do
        {
            // Each part follows either the opening bracket or a separator.
            tokens.Dequeue();
            parts.Add(ReadPart(depth + 1));
        } while (Next.IsSeparator);

        Take(')', expected: "',' or ')'");
        return new AtLeast(name.Place, FailuresNeeded(name, parts.Count)) { Inputs = parts };
    }

    /// <summary>Removes the next token, which must be of the given kind.</summary>
    private Token Take(char kind, string expected)
    {
        if (Next.Kind != kind)
        {
            throw Next.Unexpected(expected);
        }

        return tokens.Dequeue();
    }
}
