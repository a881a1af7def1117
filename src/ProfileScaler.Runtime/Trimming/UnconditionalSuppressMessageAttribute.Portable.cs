#pragma warning disable IDE0130 // The trimmer knows the attribute by its full name.

namespace System.Diagnostics.CodeAnalysis;

/// <summary>
/// Keeps a warning about the recorder out of a user's build, where it could be an error. netstandard2.0 lacks this
/// attribute.
/// </summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class UnconditionalSuppressMessageAttribute(string category, string checkId) : Attribute
{
    public string Category => category;

    public string CheckId => checkId;

    public string? Justification { get; set; }
}
