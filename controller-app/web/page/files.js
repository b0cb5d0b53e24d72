// Files to and from the device.

const CHUNK_BYTES = 60000;
const DOWNLOAD_GRACE_MS = 60000;

export class Files {
  /**
   * @param {import("./link.js").Link} link
   * @param {HTMLInputElement} picker
   */
  constructor(link, picker) {
    this.link = link;
    /** @type {File | undefined} */
    this.offered = undefined;
    this.downloadName = "";
    picker.addEventListener("change", () => {
      this.offered = picker.files?.[0];
      picker.value = ""; // so that the same file can be picked again
      if (this.offered) {
        link.send("file", this.offered.size, this.offered.name);
      }
    });
  }

  async upload() {
    const { socket } = this.link;
    const bytes = (await this.offered?.arrayBuffer()) ?? new ArrayBuffer(0);
    for (let start = 0; start < bytes.byteLength && socket === this.link.socket; start += CHUNK_BYTES) {
      this.link.transmit(bytes.slice(start, start + CHUNK_BYTES));
    }
  }

  /** @param {ArrayBuffer} bytes */
  download(bytes) {
    const anchor = document.createElement("a");
    anchor.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    anchor.download = this.downloadName;
    anchor.click();
    setTimeout(() => URL.revokeObjectURL(anchor.href), DOWNLOAD_GRACE_MS);
  }
}
