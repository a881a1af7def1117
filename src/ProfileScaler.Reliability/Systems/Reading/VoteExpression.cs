using System.Globalization;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Reads nested votes, such as <c>series(power, 2oo3(a, b, c))</c>. A vote says how many of its parts must work.</summary>
internal sealed class VoteExpression(Queue<Token> tokens)
{
    public static FaultEvent Read(ModelText text)
    {
        var all = text.Tokens().ToList();
        var tokens = new Queue<Token>([.. all.Where(token => token.Kind != Token.LineEnd), all[^1]]);
        var system = new VoteExpression(tokens).ReadPart(depth: 0);
        return tokens.Peek().Kind == Token.LineEnd
            ? system
            : throw tokens.Peek().Unexpected("the end of the expression");
    }

    /// <summary>An r-out-of-m vote fails when m − r + 1 of its parts do.</summary>
    private static int FailuresNeeded(Token vote, int parts) =>
        vote.Text.ToLowerInvariant().Split("oo") switch
        {
            ["series"] => 1,
            ["parallel"] => parts,
            [var left, var right] when Count(left) is { } working && Count(right) is { } size => size != parts
                ? throw vote.Error($"{vote.Text} has {Wording.Count(parts, "part")}. Give it {size}.")
            : working < 1 || working > size
                ? throw vote.Error($"{vote.Text} is not a vote. Between 1 and {size} of its parts must work.")
            : size - working + 1,
            _ => throw vote.Error(
                $"{Messages.Quote(vote.Text)} is not a structure. Use series, parallel or a vote such as 2oo3, and put quotes around a name with brackets."
            ),
        };

    private static int? Count(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : null;

    private FaultEvent ReadPart(int depth)
    {
        var name = Take(Token.Name) ?? throw tokens.Peek().Unexpected("a component or a structure");
        if (Take('(') is null)
        {
            return new ComponentFailure(name.Place, name.Text);
        }

        if (depth == ModelFile.DeepestNesting)
        {
            throw name.Error(
                $"structures nest deeper than the limit of {ModelFile.DeepestNesting}. Write the model as an Open-PSA file."
            );
        }

        List<FaultEvent> parts = [];
        do
        {
            parts.Add(ReadPart(depth + 1));
        } while ((Take(',') ?? Take(';')) is not null);

        return Take(')') is null
            ? throw tokens.Peek().Unexpected("',' or ')'")
            : new AtLeast(name.Place, FailuresNeeded(name, parts.Count)) { Inputs = parts };
    }

    private Token? Take(char kind) => tokens.Peek().Kind == kind ? tokens.Dequeue() : null;
}
