namespace ProfileScaler.Input.Tables;

/// <summary>A cell's place in a workbook's sheet.</summary>
/// <param name="Line">The row's number, from 1.</param>
/// <param name="Column">The column's position, from 0.</param>
internal readonly record struct CellAddress(int Line, int Column);
