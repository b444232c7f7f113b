/** Names for the files that stand beside results: made from users' text, distinct, and safe on any file system. */
export class FileNames {
  private readonly taken = new Set<string>();

  make(folder: string, title: string, extension = ''): string {
    const slug =
      title
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, '-')
        .slice(0, 100)
        .replace(/^-|-$/g, '') || 'study';
    let name = `${folder}/${slug}${extension}`;
    for (let copy = 2; this.taken.has(name); copy++) name = `${folder}/${slug}-${copy}${extension}`;
    this.taken.add(name);
    return name;
  }
}
