namespace ProfileScaler.Runtime.Requests;

/// <summary>
/// Matches a request's path with a glob, in which <c>*</c> is any text and <c>?</c> is any one character. As in the
/// routing of ASP.NET Core, case and a final slash make no difference.
/// </summary>
/// <remarks>
/// Any client can choose the path, so this takes no more steps than the product of the two lengths. A regular
/// expression could take far more, and would load a library into the host.
/// </remarks>
internal static class PathGlob
{
    public static bool Matches(string glob, string path)
    {
        var withoutSlash = path.TrimEnd('/');
        return MatchesExactly(glob, withoutSlash) || MatchesExactly(glob, withoutSlash + "/");
    }

    // After a mismatch, only the latest star need take one more character. An earlier one could gain nothing by it.
    private static bool MatchesExactly(string glob, string text)
    {
        var inGlob = 0;
        var inText = 0;
        var afterStar = -1;
        var takenByStarUpTo = 0;
        while (inText < text.Length)
        {
            if (inGlob < glob.Length && glob[inGlob] == '*')
            {
                inGlob++;
                afterStar = inGlob;
                takenByStarUpTo = inText;
            }
            else if (inGlob < glob.Length && Accepts(glob[inGlob], text[inText]))
            {
                inGlob++;
                inText++;
            }
            else if (afterStar >= 0)
            {
                takenByStarUpTo++;
                inText = takenByStarUpTo;
                inGlob = afterStar;
            }
            else
            {
                return false;
            }
        }

        return glob.Substring(inGlob).Trim('*').Length == 0;
    }

    private static bool Accepts(char inGlob, char inText) =>
        inGlob == '?' || char.ToUpperInvariant(inGlob) == char.ToUpperInvariant(inText);
}
