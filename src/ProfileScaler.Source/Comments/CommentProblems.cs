namespace ProfileScaler.Source.Comments;

/// <summary>What a warning says of a <c>// profilescaler:</c> comment in C# that cannot be applied.</summary>
internal static class CommentProblems
{
    public const string Malformed =
        "After 'profilescaler:', write one of 'bound 16', 'defensive', 'initialization', 'calls 2.5' and 'depth 8', "
        + "and nothing more.";

    public const string NotOnOneLoop = "Put it before or on the first line of a loop, with no other loop on that line.";

    public const string Labelled =
        "A goto to the loop's label cannot be told from another trip. State one limit for both in a limits file.";

    public const string NotOnMethod = "Put it before or on the first line of a method.";

    public const string NotOnOneStatement =
        "Put it before or on the first line of one statement or method, alone on its line.";

    public const string NoCode = "It marks no code that is counted in this build.";

    public const string SharedSegment =
        "The statement shares its segment with an earlier one. Mark the first statement of the branch, or the method.";

    public const string Conflict =
        "Another comment states the same limit, and the larger value is taken. Remove one of them.";
}
