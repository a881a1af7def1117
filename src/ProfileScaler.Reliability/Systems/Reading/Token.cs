using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>One piece of an expression or a cutset list: a name, a sign such as a bracket, or a line's end.</summary>
/// <param name="Kind"><see cref="Name"/>, <see cref="LineEnd"/>, or for a sign the sign itself.</param>
/// <param name="Text">The name, without any quotes, or the sign.</param>
/// <param name="Place">Where it is written, to start a message with.</param>
internal sealed record Token(char Kind, string Text, string Place)
{
    /// <summary>The kind of every name. Any character that is not a sign would serve.</summary>
    public const char Name = 'a';

    public const char LineEnd = '\n';

    /// <summary>Whether it is a name that was written in quotes.</summary>
    public bool IsQuoted { get; init; }

    /// <summary>Whether there is a tab between it and the token before it on its line.</summary>
    public bool FollowsTab { get; init; }

    public bool IsSeparator => Kind is ',' or ';';

    public BadInputException Error(string cause) => new($"{Place}: {cause}");

    public BadInputException Unexpected(string expected)
    {
        var found = Kind == LineEnd ? "the end" : Messages.Quote(Text);
        return Error($"expected {expected}, but found {found}.");
    }
}
