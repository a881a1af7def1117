namespace ProfileScaler.Runtime.Trimming;

/// <summary>The words of the attributes by which the recorder's reflection survives trimming and native AOT.</summary>
internal static class Trimmer
{
    public const string Category = "Trimming";
    public const string CoreLibrary = "System.Private.CoreLib";

    /// <summary>The warning for a type that is looked up by name.</summary>
    public const string TypeByName = "IL2026";

    /// <summary>The warning for a member that is looked up in a type which the trimmer cannot work out.</summary>
    public const string MemberByName = "IL2075";

    public const string Kept = "The members are kept by DynamicDependency attributes.";
}
