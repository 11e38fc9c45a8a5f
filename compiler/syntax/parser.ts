export declare class Parser {}
